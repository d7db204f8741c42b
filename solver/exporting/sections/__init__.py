"""What the report and the workbook say, as blocks. One module a subject."""
