"""Reading and writing TOML, CSV and workbooks."""
