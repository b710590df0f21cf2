"""The figures and tables of the assembly's report."""
