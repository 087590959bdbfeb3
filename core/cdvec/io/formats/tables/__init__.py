"""What the readers of text files and spreadsheets share.

    decoding → dialect → layout → body → time_column → sampling → assembly

Bytes become blocks of lines; the first lines show how cells are separated and where the data
begin; the body becomes columns; one column gives the rate; the others become channels.
"""
