package org.qweft.host.internal.cli;

import java.io.File;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import org.qweft.api.InputException;
import org.qweft.api.service.Backend;
import org.qweft.host.internal.engine.InputFiles;

/** Writes a backend's files beside their places, and moves them in only when all are whole. */
final class OutputFiles implements Backend.Outputs {
  private record Staged(Path target, Path temporary, Writer writer) {}

  private final Path first;
  private final List<Staged> staged = new ArrayList<>();

  private OutputFiles(Path first) {
    this.first = first;
  }

  /** Something that writes files. */
  interface Content {
    void write(Backend.Outputs outputs) throws IOException;
  }

  static void requireApart(String input, String output) {
    requireWritable(output);
    try {
      if (!input.equals("-")
          && !output.equals("-")
          && new File(input).isFile()
          && new File(output).isFile()
          && Files.isSameFile(Path.of(input), Path.of(output))) {
        throw new InputException(output, "this is the input file: name another to write");
      }
    } catch (IOException e) {
      throw new InputException(output, InputFiles.cause(e));
    }
  }

  /** Refuses a place that cannot be written, before any work is done for it. */
  static void requireWritable(String name) {
    File file = new File(name).getAbsoluteFile();
    if (name.equals("-")) {
      return;
    } else if (file.isDirectory()) {
      throw new InputException(name, "this is a folder: name a file to write");
    } else if (!file.exists() && !file.getParentFile().isDirectory()) {
      throw new InputException(name, "cannot write: no such file or folder");
    } else if (!(file.exists() && !file.isFile() ? file : file.getParentFile()).canWrite()) {
      throw new InputException(name, "cannot write: permission denied");
    }
  }

  private static Backend.Outputs warning(Terminal terminal, Backend.Outputs files) {
    return new Backend.Outputs() {
      @Override
      public Writer open(String name) throws IOException {
        return files.open(name);
      }

      @Override
      public void warn(String message) {
        terminal.say("warning: " + message);
      }
    };
  }

  /** Standard output, which is named "-", gets the first file only. */
  static void write(String name, Terminal terminal, Content content) {
    try {
      if (name.equals("-")) {
        List<String> opened = new ArrayList<>();
        content.write(
            warning(
                terminal,
                file -> {
                  opened.add(file);
                  return opened.size() == 1 ? terminal.out() : Writer.nullWriter();
                }));
        opened.stream()
            .skip(1)
            .forEach(file -> terminal.say("warning: " + file + " is written only with -o"));
        return;
      }
      Path path = Path.of(name).toAbsolutePath();
      if (Files.isDirectory(path)) {
        throw new InputException(name, "this is a folder: name a file to write");
      }
      new OutputFiles(path).write(outputs -> content.write(warning(terminal, outputs)));
    } catch (IOException | InvalidPathException e) {
      throw new InputException(name, "cannot write: " + InputFiles.cause(e));
    }
  }

  private void write(Content content) throws IOException {
    Thread cleanUp = new Thread(this::discard);
    Runtime.getRuntime().addShutdownHook(cleanUp);
    try {
      content.write(this);
      for (Staged file : staged) {
        file.writer().close();
      }
      for (Staged file : staged) {
        if (!file.temporary().equals(file.target())) {
          Files.move(file.temporary(), file.target(), StandardCopyOption.ATOMIC_MOVE);
        }
      }
    } finally {
      discard();
      try {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
      } catch (IllegalStateException alreadyShuttingDown) {
        // A signal is ending the process, and the hook has nothing left to discard.
      }
    }
  }

  @Override
  public synchronized Writer open(String name) throws IOException {
    Path target = staged.isEmpty() ? first : first.resolveSibling(Path.of(name).getFileName());
    // A device or a pipe cannot be replaced, and a link keeps pointing where it did.
    boolean special = Files.exists(target) && !Files.isRegularFile(target);
    if (Files.isRegularFile(target)) {
      target = target.toRealPath();
    }
    Path temporary =
        special
            ? target
            : target.resolveSibling(
                ".qweft-" + ProcessHandle.current().pid() + "-" + System.nanoTime() + ".tmp");
    Writer writer = Files.newBufferedWriter(temporary);
    staged.add(new Staged(target, temporary, writer));
    if (Files.isRegularFile(target)
        && target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Files.setPosixFilePermissions(temporary, Files.getPosixFilePermissions(target));
    }
    return writer;
  }

  private synchronized void discard() {
    staged.stream()
        .filter(file -> !file.temporary().equals(file.target()))
        .forEach(file -> file.temporary().toFile().delete());
  }
}
