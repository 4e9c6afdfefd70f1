package org.qweft.api;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.io.ByteOrderMark;
import org.apache.commons.io.input.BOMInputStream;
import org.jspecify.annotations.Nullable;

/** The content of an input file, or of text that came some other way. */
public final class Source {
  private final String name;
  private final byte[] bytes;
  private final @Nullable Path folder;
  private @Nullable String text;

  /** The folder is where includes may be read from; it is null for content with no file. */
  public Source(String name, byte[] bytes, @Nullable Path folder) {
    this.name = name;
    this.bytes = bytes.clone();
    this.folder = folder;
  }

  /** Text that may include no file. */
  public static Source of(String name, String text) {
    return new Source(name, text.getBytes(StandardCharsets.UTF_8), null);
  }

  public String name() {
    return name;
  }

  public ByteBuffer bytes() {
    return ByteBuffer.wrap(bytes).asReadOnlyBuffer();
  }

  public Optional<Path> folder() {
    return Optional.ofNullable(folder);
  }

  /**
   * The content as text, with every line ended by a line feed. It is UTF-8 unless a byte-order mark
   * says otherwise. A byte that is no UTF-8 becomes U+FFFD, which is harmless in a comment.
   */
  public synchronized String text() {
    if (text == null) {
      text = decode().replace("\r\n", "\n").replace('\r', '\n');
    }
    if (text.lastIndexOf('\0', 1) >= 0) {
      throw new InputException(
          name,
          1,
          1,
          "this begins with a zero byte, so it is binary, or UTF-16 or UTF-32 with no byte-order mark: save text as UTF-8");
    }
    return text;
  }

  /** An error at an offset into {@link #text()}. */
  public InputException error(int offset, String cause) {
    String before = text().substring(0, Math.min(offset, text().length()));
    int line = 1 + (int) before.chars().filter(c -> c == '\n').count();
    return new InputException(name, line, before.length() - before.lastIndexOf('\n'), cause);
  }

  private String decode() {
    try (BOMInputStream in =
        BOMInputStream.builder()
            .setByteArray(bytes)
            .setByteOrderMarks(
                ByteOrderMark.UTF_8,
                ByteOrderMark.UTF_16LE,
                ByteOrderMark.UTF_16BE,
                ByteOrderMark.UTF_32LE,
                ByteOrderMark.UTF_32BE)
            .get()) {
      ByteOrderMark mark = in.getBOM();
      int skipped = mark == null ? 0 : mark.length();
      return new String(
          bytes, skipped, bytes.length - skipped, mark == null ? "UTF-8" : mark.getCharsetName());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
