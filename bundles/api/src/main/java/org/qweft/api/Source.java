package org.qweft.api;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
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

  /** The content as text, without a byte-order mark and with every line ended by a line feed. */
  public synchronized String text() {
    if (text == null) {
      String decoded = decode();
      text =
          decoded
              .substring(decoded.startsWith("\uFEFF") ? 1 : 0)
              .replace("\r\n", "\n")
              .replace('\r', '\n');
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
    if (bytes.length >= 4 && bytes[2] == 0 && bytes[3] == 0 && (bytes[1] == 0 || bytes[1] == -2)) {
      return new String(bytes, Charset.forName("UTF-32LE"));
    }
    if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0) {
      return new String(bytes, Charset.forName("UTF-32BE"));
    }
    // Programs begin with an ASCII character, so a zero byte gives UTF-16 away even without a mark.
    if (bytes.length >= 2 && (bytes[1] == 0 || (bytes[0] == -1 && bytes[1] == -2))) {
      return new String(bytes, StandardCharsets.UTF_16LE);
    }
    if (bytes.length >= 2 && (bytes[0] == 0 || (bytes[0] == -2 && bytes[1] == -1))) {
      return new String(bytes, StandardCharsets.UTF_16BE);
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }
}
