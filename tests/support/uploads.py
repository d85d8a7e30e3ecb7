"""A file in a form, as a program that streams it would send it."""

FORM = {"Content-Type": "multipart/form-data; boundary=boundary"}


def streamed_file(pieces):
    yield b'--boundary\r\nContent-Disposition: form-data; name="file"; filename="edges.txt"\r\n\r\n'
    yield from pieces
    yield b"\r\n--boundary--\r\n"
