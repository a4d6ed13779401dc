"""Works out who attends which class."""
