"""What a whole population produces."""
