"""What makes the project's own files: the font, the drawings, the printed guide and the Windows zip."""
