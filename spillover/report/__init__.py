"""The result tables as a page, a CSV file and a printed summary. Figures are only formatted here."""
