"""From one depot's orders to its routes: visits, full loads, the search, and the timetable."""
