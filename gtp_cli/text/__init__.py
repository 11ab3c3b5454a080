"""Text for people, from any layer: safe names, file names, parts of sentences, and layout."""
