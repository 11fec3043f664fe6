"""Running a task: in this process, or in a child that can be stopped."""
