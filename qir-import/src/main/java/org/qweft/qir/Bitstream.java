package org.qweft.qir;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/**
 * LLVM's bitstream container: nested blocks of records, with abbreviations undone. It is decoded
 * here because LLVM's library on Maven Central is 140 MB for one platform (org.bytedeco:llvm
 * 19.1.3), which is too much for a first run.
 */
final class Bitstream {
  private static final int MAGIC = 0xDEC04342;
  private static final int WRAPPER_MAGIC = 0x0B17C0DE;
  private static final int MAX_DEPTH = 32;
  private static final int LITERAL = 0;
  private static final int FIXED = 1;
  private static final int VBR = 2;
  private static final int ARRAY = 3;
  private static final int CHAR6 = 4;
  private static final int BLOB = 5;

  /** A record, or a block if it has entries. The code is then the block's id. */
  static final class Entry {
    final int code;
    final long[] fields;
    final @Nullable List<Entry> entries;
    final Position at;

    Entry(int code, long[] fields, @Nullable List<Entry> entries, Position at) {
      this.code = code;
      this.fields = fields;
      this.entries = entries;
      this.at = at;
    }

    long field(int index) {
      if (index >= fields.length) {
        throw damaged("a record is too short");
      }
      return fields[index];
    }

    <T> T item(List<T> items, long index) {
      if (index < 0 || index >= items.size()) {
        throw damaged("a record refers to something that is not there");
      }
      return items.get((int) index);
    }

    List<Entry> records() {
      return children(false, entry -> true);
    }

    List<Entry> blocks(int id) {
      return children(true, entry -> entry.code == id);
    }

    /** The records of all its blocks with that id. */
    List<Entry> recordsIn(int id) {
      return blocks(id).stream().flatMap(block -> block.records().stream()).toList();
    }

    private List<Entry> children(boolean blocks, Predicate<Entry> wanted) {
      return requireNonNull(entries).stream()
          .filter(entry -> (entry.entries != null) == blocks)
          .filter(wanted)
          .toList();
    }

    InputException damaged(String cause) {
      return at.error("the bitcode is damaged: " + cause);
    }
  }

  private record Encoding(int kind, long value) {}

  private final String file;
  private final ByteBuffer bytes;
  private final Map<Long, List<List<Encoding>>> shared = new HashMap<>();
  private long bit;
  private long fieldsLeft;

  Bitstream(Source source) {
    file = source.name();
    bytes = source.bytes().order(ByteOrder.LITTLE_ENDIAN);
    // Literal fields take no bits, so a small file could otherwise describe a huge one.
    fieldsLeft = 64L * bytes.limit();
  }

  static boolean isBitcode(Source source) {
    ByteBuffer bytes = source.bytes().order(ByteOrder.LITTLE_ENDIAN);
    return bytes.limit() >= 4 && (bytes.getInt(0) == MAGIC || bytes.getInt(0) == WRAPPER_MAGIC);
  }

  /** A block that holds the file's top-level blocks. */
  Entry read() {
    if ((int) fixed(32) == WRAPPER_MAGIC) {
      fixed(32);
      bit = 8 * fixed(32) + 32;
    }
    List<Entry> blocks = new ArrayList<>();
    while (bit + 64 <= 8L * bytes.limit() && fixed(2) == 1) {
      blocks.add(block(0));
    }
    return new Entry(-1, new long[0], blocks, position());
  }

  private Entry block(int depth) {
    Position at = position();
    long id = vbr(8);
    int width = (int) vbr(4);
    if (width < 2 || width > 32 || depth > MAX_DEPTH) {
      throw damaged("a block's header makes no sense");
    }
    align();
    fixed(32);
    List<List<Encoding>> own = new ArrayList<>(shared.getOrDefault(id, List.of()));
    List<List<Encoding>> defined = own;
    List<Entry> entries = new ArrayList<>();
    for (long kind = fixed(width); kind != 0; kind = fixed(width)) {
      if (kind == 1) {
        entries.add(block(depth + 1));
      } else if (kind == 2) {
        defined.add(abbreviation());
      } else {
        if (kind - 4 >= own.size()) {
          throw damaged("an abbreviation is not defined");
        }
        Entry entry = record(kind == 3 ? null : own.get((int) kind - 4));
        entries.add(entry);
        // Block 0 defines abbreviations for the other blocks.
        if (id == 0 && entry.code == 1) {
          defined = shared.computeIfAbsent(entry.field(0), key -> new ArrayList<>());
        }
      }
    }
    align();
    return new Entry((int) id, new long[0], entries, at);
  }

  private List<Encoding> abbreviation() {
    List<Encoding> encodings = new ArrayList<>();
    for (long left = vbr(5); left > 0; left--) {
      int kind = fixed(1) == 1 ? LITERAL : (int) fixed(3);
      long value = kind == LITERAL ? vbr(8) : kind == FIXED || kind == VBR ? vbr(5) : 0;
      if (kind > BLOB
          || (kind != LITERAL && (value < 0 || value > 64))
          || (kind == ARRAY && left != 2)) {
        throw damaged("an abbreviation makes no sense");
      }
      encodings.add(new Encoding(kind, value));
    }
    return encodings;
  }

  private Entry record(@Nullable List<Encoding> abbreviation) {
    Position at = position();
    LongStream.Builder fields = LongStream.builder();
    if (abbreviation == null) {
      fields.add(vbr(6));
      repeat(vbr(6), new Encoding(VBR, 6), fields);
    }
    for (int i = 0; abbreviation != null && i < abbreviation.size(); i++) {
      Encoding encoding = abbreviation.get(i);
      if (encoding.kind() == BLOB) {
        long length = vbr(6);
        align();
        repeat(length, new Encoding(FIXED, 8), fields);
        align();
      } else if (encoding.kind() == ARRAY) {
        repeat(vbr(6), abbreviation.get(abbreviation.size() - 1), fields);
        break;
      } else {
        repeat(1, encoding, fields);
      }
    }
    long[] all = fields.build().toArray();
    if (all.length == 0) {
      throw damaged("a record is empty");
    }
    return new Entry((int) all[0], Arrays.copyOfRange(all, 1, all.length), null, at);
  }

  private void repeat(long count, Encoding encoding, LongStream.Builder fields) {
    if (count < 0 || count > fieldsLeft) {
      throw damaged("a record is longer than the file");
    }
    fieldsLeft -= count;
    for (long i = 0; i < count; i++) {
      fields.add(
          switch (encoding.kind()) {
            case FIXED -> fixed((int) encoding.value());
            case VBR -> vbr((int) encoding.value());
            case CHAR6 ->
                "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._"
                    .charAt((int) fixed(6));
            default -> encoding.value();
          });
    }
  }

  private long fixed(int width) {
    if (bit + width > 8L * bytes.limit()) {
      throw damaged("the file ends too early");
    }
    long value = 0;
    for (int i = 0; i < width; i++, bit++) {
      value |= (long) (bytes.get((int) (bit >> 3)) >> (bit & 7) & 1) << i;
    }
    return value;
  }

  private long vbr(int width) {
    long value = 0;
    boolean more = width > 0;
    for (int shift = 0; more; shift += width - 1) {
      value |= fixed(width - 1) << shift;
      more = fixed(1) == 1;
    }
    return value;
  }

  private void align() {
    bit = (bit + 31) & ~31L;
  }

  private Position position() {
    return new Position(file, 0, (int) Math.min(bytes.limit(), bit / 8) + 1);
  }

  private InputException damaged(String cause) {
    return position().error("the bitcode is damaged: " + cause);
  }
}
