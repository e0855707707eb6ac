"""The server of the planner's board and the machines' terminals."""
