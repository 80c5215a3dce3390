"""Songs in stems, one file a data set, and the remixing that trains a separator on them."""
