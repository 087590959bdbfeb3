"""Reading recordings, exchanging marks, and writing files safely."""
