package dex

import "github.com/aarmerge/aarmerge/internal/classfile"

func (s *scanner) backport(ref classfile.Ref) bool { return false }
