package access

import "time"

// LastDay is the day, in UTC, on which something ends. The zero value stands for no end.
type LastDay struct {
	start time.Time
}

// ParseLastDay reads a date such as 2027-01-31. It returns false for any other text.
func ParseLastDay(text string) (LastDay, bool) {
	start, err := time.Parse(time.DateOnly, text)
	return LastDay{start: start}, err == nil && !start.IsZero()
}

// IsSet reports whether there is an end.
func (d LastDay) IsSet() bool {
	return !d.start.IsZero()
}

// HasPassed reports whether the whole day is over.
func (d LastDay) HasPassed(now time.Time) bool {
	return d.IsSet() && !now.Before(d.start.AddDate(0, 0, 1))
}

// String returns the date as ParseLastDay reads it, or "" if there is no end.
func (d LastDay) String() string {
	if !d.IsSet() {
		return ""
	}
	return d.start.Format(time.DateOnly)
}
