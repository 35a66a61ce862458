package method

import (
	"bytes"
	"encoding/gob"
	"time"
)

// A Store keeps prepared work in the run folder. What it holds is a cache: a
// missing or damaged entry is computed again.
type Store interface {
	// Load returns the named entry if it is there and whole.
	Load(name string) ([]byte, bool)
	// Worth tells whether work that took this long should be saved.
	Worth(took time.Duration) bool
	Save(name string, data []byte) error
}

// Keep returns the named entry of store, or builds and saves it. T must
// survive encoding/gob. A nil store keeps nothing.
func Keep[T any](store Store, name string, build func() (T, error)) (T, error) {
	if kept, found := Load[T](store, name); found {
		return kept, nil
	}
	start := time.Now()
	value, err := build()
	if err != nil || store == nil || !store.Worth(time.Since(start)) {
		return value, err
	}
	return value, Save(store, name, value)
}

// Load returns the named entry of store, which may be nil, if it is there and whole.
func Load[T any](store Store, name string) (kept T, found bool) {
	if store == nil {
		return kept, false
	}
	data, found := store.Load(name)
	found = found && gob.NewDecoder(bytes.NewReader(data)).Decode(&kept) == nil
	return kept, found
}

// Save stores an entry for Load.
func Save[T any](store Store, name string, value T) error {
	var data bytes.Buffer
	if err := gob.NewEncoder(&data).Encode(value); err != nil {
		return err
	}
	return store.Save(name, data.Bytes())
}
