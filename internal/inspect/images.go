package inspect

import (
	"fmt"
	"image"
	_ "image/jpeg" // for image.DecodeConfig
	_ "image/png"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/aarmerge/aarmerge/diag"
	"github.com/aarmerge/aarmerge/internal/base/text"
)

// An image is large by its file or by its pixels, each of which takes four bytes once it is decoded.
const (
	largeFile   = 100 << 10
	largePixels = 2048 * 2048
)

func (s *survey) largeImages() ([]Finding, error) {
	images := s.entries(func(item Item) bool {
		return item.Kind != BuildFile &&
			slices.Contains([]string{".png", ".jpg", ".jpeg", ".gif", ".webp", ".bmp", ".avif"}, strings.ToLower(path.Ext(item.Entry.Name)))
	})
	sizes, err := readEach(s.ctx, images, func(r io.Reader) (image.Config, error) {
		size, _, _ := image.DecodeConfig(r) // an image of another format is judged by its file alone
		return size, nil
	})
	if err != nil {
		return nil, err
	}
	var found []Finding
	for i, e := range images {
		f := Finding{Name: e.Name, Bytes: e.Content.Size(), Places: []diag.Place{placeOf(e)}}
		pixels := int64(sizes[i].Width) * int64(sizes[i].Height)
		if pixels > 0 {
			f.Detail = fmt.Sprintf("%d×%d, %s in memory", sizes[i].Width, sizes[i].Height, text.Size(4*pixels))
		}
		if f.Bytes >= largeFile || pixels >= largePixels {
			found = append(found, f)
		}
	}
	return found, nil
}
