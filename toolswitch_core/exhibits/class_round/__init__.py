"""What a class round shows: to a student, on the projector, and in the debrief."""
