"""The kinds of exam question. course.toml says which belong to each lecture."""
