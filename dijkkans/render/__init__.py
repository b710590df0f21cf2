"""From a case to its files: papermill runs the template and nbconvert exports it."""
