package text

import "strings"

// A container is a kind of file that people take for reads or for a stream.
type container struct {
	at            int
	magic, advice string
}

// unreadable are refused at once.
var unreadable = []container{
	{0, "\xfd7zXZ\x00", "is compressed with xz; pipe it through xz -dc"},
	{0, "\x28\xb5\x2f\xfd", "is compressed with zstd; pipe it through zstd -dc"},
	{0, "PK\x03\x04", "is a zip archive or a workbook; unpack it, or save the sheet as CSV"},
	{0, "\xd0\xcf\x11\xe0", "is a workbook or a document; save it as CSV or plain text"},
	{0, "BAM\x01", "is a BAM file; pipe it through samtools fastq"},
	{0, "%PDF-", "is a PDF file; copy its text to a plain file"},
}

const picture = "is a picture; read its text with OCR, as in tesseract scan.png scan"

// doubtful are named only if they give no result, since some hold their text as it is.
var doubtful = []container{
	{257, "ustar", "is a tar archive; unpack it"},
	{0, "\x1f\x8b\x08", "is compressed with gzip; pipe it through gzip -dc"},
	{0, "BZh", "is compressed with bzip2; pipe it through bzip2 -dc"},
	{0, "7z\xbc\xaf\x27\x1c", "is a 7z archive; unpack it"},
	{0, "Rar!\x1a\x07", "is a RAR archive; unpack it"},
	{0, "\x04\x22\x4d\x18", "is compressed with lz4; pipe it through lz4 -dc"},
	{0, "LZIP", "is compressed with lzip; pipe it through lzip -dc"},
	{0, "\x5d\x00\x00", "is compressed with lzma; pipe it through xz -dc"},
	{0, "\x1f\x9d\x90", "is compressed with compress; pipe it through gzip -dc"},
	{0, "CRAM", "is a CRAM file; pipe it through samtools fastq"},
	{0, "NCBI.sra", "is an SRA file; convert it with fasterq-dump"},
	{0, "\x89HDF\r\n", "is a FAST5 or other HDF5 file; call its bases to get FASTQ"},
	{0, "\x8bPOD\r\n", "is a POD5 file; call its bases to get FASTQ"},
	{0, "ABIF", "is a Sanger trace; export it as FASTA"},
	{0, "PAR1", "is a Parquet file; export it as CSV"},
	{0, "SQLite format 3", "is a database; export it as CSV"},
	{0, `{\rtf`, "is rich text; save it as plain text"},
	{0, "\x89PNG", picture}, {0, "\xff\xd8\xff", picture}, {0, "II*\x00", picture}, {0, "MM\x00*", picture},
	{0, "GIF8", picture}, {4, "ftyp", picture}, {8, "WEBP", picture},
}

func adviceFor(head string, kinds []container) string {
	for _, c := range kinds {
		if len(head) > c.at && strings.HasPrefix(head[c.at:], c.magic) {
			return c.advice
		}
	}
	return ""
}

// Container says what a file is and what to do, if its start shows an archive or the like. Otherwise it returns nothing.
func Container(head []byte) string {
	start := string(head[:min(len(head), 512)])
	return adviceFor(start, unreadable) + adviceFor(start, doubtful)
}
