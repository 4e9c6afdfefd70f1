package org.qweft.qasm;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.qweft.api.Property;
import org.qweft.api.Settings;
import org.qweft.api.Source;

/** Finds included files: in the program's folder or on the include path, and nowhere else. */
final class Includes {
  static final Property<String> PATH =
      Property.text(
          "qweft.qasm.include-path",
          "",
          "more folders to read includes from, separated as in PATH");

  private static final Set<String> BUILT_IN =
      Set.of("qelib1.inc", "stdgates.inc", "hqslib1.inc", "hqslib1_dev.inc", "qweft.inc");
  private static final int MAX_DEPTH = 32;
  private static final int MAX_FILES = 10_000;

  private final List<Path> roots = new ArrayList<>();
  private final Deque<Path> open = new ArrayDeque<>();
  private final boolean allowed;
  private int files;

  Includes(Source program, Settings settings) {
    allowed = program.folder().isPresent();
    program.folder().ifPresent(roots::add);
    Pattern.compile(File.pathSeparator)
        .splitAsStream(settings.get(PATH))
        .filter(folder -> !folder.isBlank())
        .map(Path::of)
        .forEach(roots::add);
  }

  /** Hands the file to the reader, unless its gates are built in. */
  void read(Token name, Consumer<Source> reader) {
    if (BUILT_IN.contains(name.text())) {
      return;
    }
    if (!allowed) {
      throw name.error("a program that is not a file cannot include " + name.quoted());
    }
    try {
      Path file = find(name);
      if (file == null) {
        return;
      }
      if (open.contains(file)) {
        throw name.error(name.quoted() + " includes itself");
      }
      if (open.size() >= MAX_DEPTH || ++files > MAX_FILES) {
        throw name.error("includes may be " + MAX_DEPTH + " deep and " + MAX_FILES + " in all");
      }
      open.push(file);
      reader.accept(new Source(name.text(), Files.readAllBytes(file), file.getParent()));
      open.pop();
    } catch (IOException | InvalidPathException e) {
      throw name.error("cannot read " + name.quoted());
    }
  }

  /** The file, or null for a built-in library that is named with a folder. */
  private @Nullable Path find(Token name) throws IOException {
    List<Path> folders = new ArrayList<>(roots);
    if (!open.isEmpty()) {
      folders.add(0, open.element().getParent());
    }
    for (Path folder : folders) {
      Path candidate = folder.resolve(name.text());
      if (Files.isRegularFile(candidate)) {
        Path file = candidate.toRealPath();
        for (Path root : roots) {
          if (Files.isDirectory(root) && file.startsWith(root.toRealPath())) {
            return file;
          }
        }
      }
    }
    if (BUILT_IN.contains(name.text().replaceAll(".*[/\\\\]", ""))) {
      return null;
    }
    throw name.error(name.quoted() + " is not in the program's folder or on " + PATH.key());
  }
}
