"""Reports and tables. A report is built once as `content`, and then set as PDF or HTML."""
