"""What the hooks know of the pages and the source. Nothing here depends on MkDocs."""
