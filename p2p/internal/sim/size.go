package sim

import "reflect"

// Memory estimates the bytes that the computer's machine keeps alive.
func (c *Computer) Memory() int {
	return reachable(reflect.ValueOf(c.process.machine), map[uintptr]bool{})
}

// reachable counts what v points to, but not v itself, nor what a function keeps.
func reachable(v reflect.Value, seen map[uintptr]bool) (bytes int) {
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() || seen[v.Pointer()] {
			return 0
		}
		seen[v.Pointer()] = true
		if elem := v.Type().Elem(); elem.PkgPath() == "reflect" {
			return 0
		}
		return int(v.Type().Elem().Size()) + reachable(v.Elem(), seen)
	case reflect.Interface:
		return reachable(v.Elem(), seen)
	case reflect.String:
		return v.Len()
	case reflect.Struct:
		for i := range v.NumField() {
			bytes += reachable(v.Field(i), seen)
		}
	case reflect.Map:
		bytes = v.Len() * int(v.Type().Key().Size()+v.Type().Elem().Size())
	case reflect.Slice:
		bytes = v.Cap() * int(v.Type().Elem().Size())
		fallthrough
	case reflect.Array:
		// The kinds before Array are the numbers.
		for i := 0; i < v.Len() && v.Type().Elem().Kind() >= reflect.Array; i++ {
			bytes += reachable(v.Index(i), seen)
		}
	}
	return bytes
}
