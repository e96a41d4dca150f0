// Package log has a library's name, and writes nothing.
package log

func Println(...any) {}
