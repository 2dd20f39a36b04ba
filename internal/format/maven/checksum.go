package maven

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"hash"
	"io"
	"os"
	"strings"
)

// Checksum is a kind of checksum file, which lies beside the file that it is of.
type Checksum struct {
	Extension string
	New       func() hash.Hash
}

// SHA1 is the kind that every repository and cache has.
var SHA1 = Checksum{".sha1", sha1.New}

// SHA256 is the kind that is asked for first.
var SHA256 = Checksum{".sha256", sha256.New}

// Checksums are all kinds, in the order to ask for them. SHA-512 is seldom published alone, so it is not worth an early request.
var Checksums = []Checksum{SHA256, SHA1, {".sha512", sha512.New}, {".md5", md5.New}}

// OfFile returns the checksum of the file at path, in hexadecimal.
func (c Checksum) OfFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	h := c.New()
	_, err = io.Copy(h, f)
	return hex.EncodeToString(h.Sum(nil)), err
}

// States reports whether the text of a checksum file states sum. Some tools write the file's name before or after it.
func States(published []byte, sum string) bool {
	return strings.Contains(strings.ToLower(string(published)), sum)
}
