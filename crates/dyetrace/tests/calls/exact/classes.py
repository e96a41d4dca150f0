import vendor


class Writer:
    def save(self):
        self.encode()  # calls: JsonWriter.encode

    def encode(self): ...


class JsonWriter(Writer):
    def encode(self): ...


class Reader:
    def load(self):
        self.decode()  # calls: Reader.decode XmlReader.decode

    def decode(self): ...

    def rewind_fully(self): ...


class XmlReader(Reader):
    def decode(self): ...


class Codec:
    def decode(self): ...


def never_called(reader: XmlReader, readers: list[Reader], anything):
    reader.decode()  # calls: XmlReader.decode
    readers[0].decode()  # calls: Reader.decode XmlReader.decode
    anything.rewind_fully()  # calls: Reader.rewind_fully


def only_recursive(reader: XmlReader):
    reader.decode()  # calls: XmlReader.decode
    only_recursive(reader)


def given_exactly(reader: Reader):
    reader.decode()  # calls: Reader.decode


def on_request(codec: Codec):
    codec.decode()  # calls: Codec.decode


JsonWriter().save()
given_exactly(Reader())
vendor.subscribe(on_request)  # calls: on_request
vendor.connect().decode()  # calls:
