# The requirements of pyproject.toml, less JupyterLab. Binder upgrades all that is listed here, and its own
# Notebook works only with the JupyterLab that it comes with.
name: ccs-explorer
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - anywidget>=0.11,<0.12
      - charset-normalizer>=3.4,<4
      - ipykernel>=6.29,<8
      - ipywidgets>=8.1.5,<9
      - jinja2>=3.1,<4
      - latex2mathml>=3.77,<4
      - loky>=3.5,<4
      - networkx>=3.4,<4
      - numpy>=2.0,<3
      - openpyxl>=3.1,<4
      - plotly>=7.0,<8
      - psutil>=6,<8
      - scipy>=1.15,<2
      - threadpoolctl>=3.5,<4
      - tqdm>=4.66,<5
      - voila>=0.5.13,<0.6
