"""One module for each printed report, beside its template."""
