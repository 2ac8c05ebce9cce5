"""Turn a file of any format into grids of cells, without knowing what the cells mean."""
