"""The search under any rule beyond one capacity: it prices every place exactly."""
