"""What every layer uses: errors, scripts, users' files, the model container, buffers."""
