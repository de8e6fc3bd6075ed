"""Where work runs: a pool of local processes or a Dask cluster. Nothing here is public."""
