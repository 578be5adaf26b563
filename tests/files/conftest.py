import pytest

import ccs_core as ccs


@pytest.fixture
def read(tmp_path):
    """`read_network` on text or bytes, as is the node table."""

    def saved(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return lambda content, nodes=None, **options: ccs.read_network(
        saved("network", content), nodes and saved("nodes", nodes), **options
    )
