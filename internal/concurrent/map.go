package concurrent

import (
	"maps"
	"sync"
)

// Map is a typed map that is safe for concurrent use. The zero value is an empty map.
type Map[K comparable, V any] struct {
	mu      sync.Mutex
	entries map[K]V
}

// Load returns the value of a key, or the zero value if the key was never stored.
func (m *Map[K, V]) Load(key K) V {
	value, _ := m.Lookup(key)
	return value
}

// Lookup returns the value of a key, and whether the key was ever stored.
func (m *Map[K, V]) Lookup(key K) (value V, exists bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	value, exists = m.entries[key]
	return value, exists
}

// Store sets the value of a key.
func (m *Map[K, V]) Store(key K, value V) {
	m.Swap(key, value)
}

// Swap sets the value of a key, and returns the value that it replaces.
func (m *Map[K, V]) Swap(key K, value V) (previous V) {
	m.mu.Lock()
	defer m.mu.Unlock()
	previous = m.entries[key]
	m.set(key, value)
	return previous
}

// Update replaces the value of a key with the result of change, in one atomic step.
func (m *Map[K, V]) Update(key K, change func(V) V) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.set(key, change(m.entries[key]))
}

// LoadOrStore returns the value of a key. If the key has none, it stores and returns the given value.
func (m *Map[K, V]) LoadOrStore(key K, value V) V {
	m.mu.Lock()
	defer m.mu.Unlock()
	existing, exists := m.entries[key]
	if exists {
		return existing
	}
	m.set(key, value)
	return value
}

// Snapshot returns a copy of all entries.
func (m *Map[K, V]) Snapshot() map[K]V {
	m.mu.Lock()
	defer m.mu.Unlock()
	return maps.Clone(m.entries)
}

func (m *Map[K, V]) set(key K, value V) {
	if m.entries == nil {
		m.entries = map[K]V{}
	}
	m.entries[key] = value
}
