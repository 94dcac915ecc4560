// Package cache is a table that is bounded and ages, at a constant cost.
package cache

import (
	"cmp"
	"slices"

	"github.com/hopbridge/hopbridge/gocore/routing"
)

// Map has two generations, and forgets the older whenever the younger is full or has had
// its time. Unless it is crowded out, an entry lasts one or two lives from its last Put.
type Map[K comparable, V any] struct {
	young, old map[K]V
	limit      int
	life, born routing.Time
}

// New returns an empty map that never has more than limit entries.
func New[K comparable, V any](limit int, life routing.Time) Map[K, V] {
	return Map[K, V]{limit: limit, life: life}
}

// Get returns an entry, or else the zero value.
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
		if delete(m.old, key); len(m.young) == m.limit/2 {
			m.turn(now)
		}
		if m.young == nil {
			m.young = map[K]V{}
		}
	}
	m.young[key] = value
}

// Add puts the zero value, and reports whether the key is new.
func (m *Map[K, V]) Add(key K, now routing.Time) bool {
	value, found := m.Get(key)
	if !found {
		m.Put(key, value, now)
	}
	return !found
}

// Expire has to be called several times in a life.
func (m *Map[K, V]) Expire(now routing.Time) {
	if now-m.born >= m.life {
		m.turn(now)
	}
}

// Len counts the entries.
func (m *Map[K, V]) Len() int { return len(m.young) + len(m.old) }

func (m *Map[K, V]) turn(now routing.Time) { m.young, m.old, m.born = nil, m.young, now }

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
