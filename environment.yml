# The course for conda and Binder: conda env create, conda activate huffkit, huffkit lab
name: huffkit
channels:
  - conda-forge
dependencies:
  - python=3.12  # Binder takes one version, not a range
  - beautifulsoup4>=4.12
  - bitarray>=3.0
  - click>=8.2
  - ipykernel>=6.29
  - ipywidgets>=8.1
  - jinja2>=3.1
  - jupyterlab>=4.2
  - matplotlib>=3.10
  - mistune>=3.0
  - nbconvert>=7.16.5
  - nbformat>=5.10
  - networkx>=3.3
  - numpy>=2.0
  - pooch>=1.8
  - psutil>=6.0
  - pygments>=2.17
  - pytest>=8.2
  - pyyaml>=6.0
  - ruff>=0.14
  - tqdm>=4.66
  - pip
  - pip:
      - latex2mathml>=3.77
      - -e .
