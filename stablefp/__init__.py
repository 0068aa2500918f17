"""First passage of a spectrally positive stable process."""
