"""Text and files in and out: typed numbers, links, scenario files, tables and exports."""
