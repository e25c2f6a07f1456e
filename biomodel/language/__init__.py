"""Rule text to model, and back."""
