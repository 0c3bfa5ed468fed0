"""The page and the JSON API of `jma serve`. See docs/web.md."""
