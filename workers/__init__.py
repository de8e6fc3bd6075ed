"""Where work runs: local processes or a Dask cluster; and how it is interrupted. Not public."""
