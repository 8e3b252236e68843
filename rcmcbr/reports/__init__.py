"""Results laid out for people: terminal, HTML, workbooks and charts."""
