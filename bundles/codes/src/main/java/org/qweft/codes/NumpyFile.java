package org.qweft.codes;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** Reads a matrix as numpy.save, numpy.savez or scipy.sparse.save_npz writes it. */
final class NumpyFile {
  private static final String ARRAY = "\u0093NUMPY";
  private static final String ARCHIVE = "PK\u0003\u0004";
  private static final int MOST_BYTES = 1 << 28;
  private static final int MOST_ARRAYS = 8;

  /**
   * One array.
   *
   * @param kind NumPy's letter: b, i, u, f, or S for text
   * @param size the bytes of an entry
   */
  private record Array(
      char kind, int size, boolean byColumns, List<Integer> shape, ByteBuffer data) {
    int length() {
      return shape.stream().reduce(1, Math::multiplyExact);
    }

    double get(int index) {
      int at = Math.multiplyExact(Objects.checkIndex(index, length()), size);
      return switch (kind == 'f' ? -size : size) {
        case -8 -> data.getDouble(at);
        case -4 -> data.getFloat(at);
        case 1 -> data.get(at);
        case 2 -> data.getShort(at);
        case 4 -> data.getInt(at);
        case 8 -> (double) data.getLong(at);
        default ->
            throw new IllegalArgumentException(
                "its numbers are of an unusual width: save them as integers");
      };
    }

    int whole(int index) {
      return (int) get(index);
    }

    boolean bit(int index) {
      if (get(index) != 0 && get(index) != 1) {
        throw new IllegalArgumentException("entry " + index + " is neither 0 nor 1");
      }
      return get(index) == 1;
    }
  }

  private final Source source;
  private final int most;

  NumpyFile(Source source, int most) {
    this.source = source;
    this.most = most;
  }

  static boolean recognises(Source source) {
    return begins(source.bytes(), ARRAY) || begins(source.bytes(), ARCHIVE);
  }

  private static boolean begins(ByteBuffer bytes, String magic) {
    return bytes.limit() >= magic.length()
        && StandardCharsets.ISO_8859_1
            .decode(bytes.slice(0, magic.length()))
            .toString()
            .equals(magic);
  }

  BitMatrix read() {
    try {
      Map<String, Array> arrays =
          begins(source.bytes(), ARRAY) ? Map.of("", array(source.bytes())) : unpacked();
      if (arrays.containsKey("format.npy")) {
        return sparse(arrays);
      } else if (arrays.size() != 1) {
        throw new IllegalArgumentException(
            "this archive must hold one NumPy array, and has " + arrays.size());
      }
      return dense(arrays.values().iterator().next());
    } catch (IllegalArgumentException e) {
      throw new InputException(source.name(), String.valueOf(e.getMessage()));
    } catch (IOException | IndexOutOfBoundsException | ArithmeticException e) {
      throw new InputException(source.name(), "this NumPy file is cut short or damaged");
    }
  }

  private Map<String, Array> unpacked() throws IOException {
    byte[] bytes = new byte[source.bytes().limit()];
    source.bytes().get(bytes);
    Map<String, Array> arrays = new HashMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(bytes))) {
      for (ZipEntry entry = zip.getNextEntry();
          entry != null && arrays.size() < MOST_ARRAYS;
          entry = zip.getNextEntry()) {
        if (entry.getName().endsWith(".npy")) {
          arrays.put(entry.getName(), array(ByteBuffer.wrap(zip.readNBytes(MOST_BYTES))));
        }
      }
    }
    return arrays;
  }

  /** The magic, two bytes of version, the header's length, and a Python dictionary. */
  private static Array array(ByteBuffer bytes) {
    bytes.order(ByteOrder.LITTLE_ENDIAN);
    int at = ARRAY.length() + 2;
    boolean first = bytes.get(ARRAY.length()) == 1;
    int length = first ? Short.toUnsignedInt(bytes.getShort(at)) : bytes.getInt(at);
    at += first ? Short.BYTES : Integer.BYTES;
    String header = StandardCharsets.ISO_8859_1.decode(bytes.slice(at, length)).toString();
    Matcher fields =
        Pattern.compile("'descr': *'([<>|=])([biufS])(\\d{1,2})'.*'shape': *\\(([\\d, ]*)\\)")
            .matcher(header);
    if (!fields.find()) {
      throw new IllegalArgumentException("this array holds no plain numbers: save it as integers");
    }
    return new Array(
        fields.group(2).charAt(0),
        Integer.parseInt(fields.group(3)),
        header.contains("True"),
        Pattern.compile("\\d{1,9}")
            .matcher(fields.group(4))
            .results()
            .map(side -> Integer.valueOf(side.group()))
            .toList(),
        bytes
            .position(at + length)
            .slice()
            .order(fields.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
  }

  private BitMatrix dense(Array array) {
    if (array.shape().size() != 2 || array.kind() == 'S') {
      throw new IllegalArgumentException("this array is no matrix of numbers");
    }
    int rows = side(array.shape().get(0));
    int columns = side(array.shape().get(1));
    return BitMatrix.of(
        IntStream.range(0, rows)
            .mapToObj(
                row ->
                    IntStream.range(0, columns)
                        .filter(
                            column ->
                                array.bit(
                                    array.byColumns()
                                        ? column * rows + row
                                        : row * columns + column))
                        .boxed()
                        .toList())
            .toList(),
        columns);
  }

  private BitMatrix sparse(Map<String, Array> arrays) {
    Function<String, Array> part =
        name ->
            Optional.ofNullable(arrays.get(name + ".npy"))
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "this sparse matrix has no " + name + ": save it as csr, csc or coo"));
    String format = StandardCharsets.ISO_8859_1.decode(part.apply("format").data()).toString();
    if (!List.of("csr", "csc", "coo").contains(format)) {
      throw new IllegalArgumentException("save the sparse matrix as csr, csc or coo");
    }
    List<Set<Integer>> supports =
        Stream.<Set<Integer>>generate(TreeSet::new)
            .limit(side(part.apply("shape").whole(0)))
            .toList();
    Array values = part.apply("data");
    for (int entry = 0, line = 0; entry < values.length(); entry++) {
      while (!format.equals("coo") && part.apply("indptr").whole(line + 1) <= entry) {
        line++;
      }
      int row =
          format.equals("csr")
              ? line
              : part.apply(format.equals("coo") ? "row" : "indices").whole(entry);
      int column =
          format.equals("csc")
              ? line
              : part.apply(format.equals("coo") ? "col" : "indices").whole(entry);
      if (values.bit(entry) && !supports.get(row).add(column)) {
        throw new IllegalArgumentException(
            "the entry in row " + (row + 1) + " and column " + (column + 1) + " is given twice");
      }
    }
    return BitMatrix.of(supports, side(part.apply("shape").whole(1)));
  }

  private int side(int side) {
    if (side < 0 || side > most) {
      throw new IllegalArgumentException(
          "a check matrix may have at most " + most + " rows and columns");
    }
    return side;
  }
}
