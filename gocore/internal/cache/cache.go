// Package cache provides a bounded map whose entries expire, with constant-time operations.
package cache

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Map keeps two generations of entries. When the young generation is full, or one lifetime old, it becomes the
// old generation and the previous old generation is discarded. So an entry lasts between one and two lifetimes
// after its last Put, unless the map fills up first.
type Map[K comparable, V any] struct {
	young, old          map[K]V
	limit               int
	lifetime, rotatedAt routing.Time
}

// New returns an empty map that never has more than limit entries.
func New[K comparable, V any](limit int, lifetime routing.Time) Map[K, V] {
	return Map[K, V]{limit: limit, lifetime: lifetime}
}

// Get returns the value for a key, or the zero value, and reports whether the key was found.
func (m *Map[K, V]) Get(key K) (V, bool) {
	value, found := m.young[key]
	if !found {
		value, found = m.old[key]
	}
	return value, found
}

// Put adds or replaces an entry.
func (m *Map[K, V]) Put(key K, value V, now routing.Time) {
	if _, found := m.young[key]; !found {
		delete(m.old, key)
		if len(m.young) == m.limit/2 {
			m.rotate(now)
		}
		if m.young == nil {
			m.young = map[K]V{}
		}
	}
	m.young[key] = value
}

// Add stores the zero value for a key that is absent, and reports whether the key was absent.
func (m *Map[K, V]) Add(key K, now routing.Time) bool {
	value, found := m.Get(key)
	if !found {
		m.Put(key, value, now)
	}
	return !found
}

// Expire discards old entries. The owner must call it several times in each lifetime.
func (m *Map[K, V]) Expire(now routing.Time) {
	if now-m.rotatedAt >= m.lifetime {
		m.rotate(now)
	}
}

// Len counts the entries.
func (m *Map[K, V]) Len() int { return len(m.young) + len(m.old) }

func (m *Map[K, V]) rotate(now routing.Time) { m.young, m.old, m.rotatedAt = nil, m.young, now }

// Show lists the entries, sorted by their cells.
func (m *Map[K, V]) Show(name string, columns []string, cells func(K, V) []any) routing.Table {
	table := routing.Table{Name: name, Columns: columns, Limit: m.limit}
	for _, generation := range []map[K]V{m.young, m.old} {
		for key, value := range generation {
			table.Add(cells(key, value)...)
		}
	}
	slices.SortFunc(table.Rows, func(a, b []string) int {
		return slices.CompareFunc(a, b, func(a, b string) int { return cmp.Or(len(a)-len(b), cmp.Compare(a, b)) })
	})
	return table
}
