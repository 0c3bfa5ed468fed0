"""The work behind `jma corpus`: inputs -> records -> shards -> Dask's workers -> a folder."""
