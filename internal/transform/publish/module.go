package publish

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"io"

	"github.com/aarmerge/aarmerge/internal/format/archive"
	"github.com/aarmerge/aarmerge/internal/format/maven"
	"github.com/aarmerge/aarmerge/internal/format/maven/variant"
)

// moduleFile returns the metadata that Gradle reads in place of the POM.
func (p Publication) moduleFile() ([]byte, error) {
	file, err := describe(p.Coordinate, p.Library)
	if err != nil {
		return nil, err
	}
	lib := variant.Library{Coordinate: p.Coordinate, File: file, Needs: p.Needs, Docs: map[string]variant.Described{}}
	for kind, content := range map[string]archive.Content{"sources": p.Sources, "javadoc": p.Javadoc} {
		if content == nil {
			continue
		}
		lib.Docs[kind], err = describe(p.File(kind, "jar"), content)
		if err != nil {
			return nil, err
		}
	}
	return variant.Write(lib), nil
}

func describe(c maven.Coordinate, content archive.Content) (variant.Described, error) {
	sum512, sum256, sum1, sum5 := sha512.New(), sha256.New(), sha1.New(), md5.New()
	err := archive.Copy(io.MultiWriter(sum512, sum256, sum1, sum5), content)
	return variant.Described{
		Name: c.FileName(), URL: c.FileName(), Size: content.Size(),
		SHA512: hex.EncodeToString(sum512.Sum(nil)), SHA256: hex.EncodeToString(sum256.Sum(nil)),
		SHA1: hex.EncodeToString(sum1.Sum(nil)), MD5: hex.EncodeToString(sum5.Sum(nil)),
	}, err
}
