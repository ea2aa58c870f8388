"""A class round: the parts of the teacher's page, and the students' plain page."""
