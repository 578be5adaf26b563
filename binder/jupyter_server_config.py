# CCS Explorer: our Voila template, cached scripts, and links that last. It suits JupyterHub too.
import os

from ccs_core.experiments.sweep import ONE_THREAD
from ccs_core.explorer.hosting.settings import configure

configure(get_config())  # noqa: F821
# A session sees all the cores of its host, but may use only one.
os.environ.update(ONE_THREAD)
