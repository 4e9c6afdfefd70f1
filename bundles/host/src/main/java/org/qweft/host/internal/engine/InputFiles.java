package org.qweft.host.internal.engine;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.qweft.api.InputException;
import org.qweft.api.Source;

/** Reads the files that a command names. */
public final class InputFiles {
  private static final int MAX_BYTES = 1 << 30;

  /** Files that are no programs, by their first bytes. */
  private static final Map<String, String> OTHER_KINDS =
      Map.of(
          "QISKIT",
          "a QPY file: load it with qiskit.qpy.load and give the circuit to qweft.estimate",
          "PK\u0003\u0004",
          "a zip archive or an Office document: unpack the program first",
          "\u001f\u008b",
          "a gzip archive: unpack it first",
          "\u0089PNG",
          "a PNG image",
          "\u00ff\u00d8\u00ff",
          "a JPEG image",
          "GIF8",
          "a GIF image",
          "%PDF-",
          "a PDF document",
          "\u007fELF",
          "an executable");

  private InputFiles() {}

  static void requireReadableKind(Source source) {
    ByteBuffer bytes = source.bytes();
    String start =
        StandardCharsets.ISO_8859_1.decode(bytes.limit(Math.min(8, bytes.limit()))).toString();
    OTHER_KINDS.forEach(
        (magic, kind) -> {
          if (start.startsWith(magic)) {
            throw new InputException(source.name(), 1, 1, "this is no program, but " + kind);
          }
        });
  }

  /** Standard input has the working folder for its includes. */
  public static Source read(String name, InputStream standardInput) {
    try {
      if (name.equals("-")) {
        return new Source("<stdin>", bounded(name, standardInput), Path.of("").toAbsolutePath());
      }
      Path path = Path.of(name);
      if (Files.isDirectory(path)) {
        throw new InputException(name, "this is a folder, not a file");
      }
      if (Files.size(path) > MAX_BYTES) {
        throw tooLarge(name);
      }
      try (InputStream in = Files.newInputStream(path)) {
        return new Source(name, bounded(name, in), path.toAbsolutePath().getParent());
      }
    } catch (IOException | InvalidPathException e) {
      throw new InputException(name, cause(e));
    }
  }

  public static String cause(Exception e) {
    if (e instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (e instanceof AccessDeniedException) {
      return "permission denied";
    }
    return String.valueOf(
        e instanceof FileSystemException file && file.getReason() != null
            ? file.getReason()
            : e.getMessage());
  }

  private static byte[] bounded(String name, InputStream in) throws IOException {
    byte[] bytes = in.readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw tooLarge(name);
    }
    return bytes;
  }

  private static InputException tooLarge(String name) {
    return new InputException(name, "a file may hold at most 1 GiB");
  }
}
