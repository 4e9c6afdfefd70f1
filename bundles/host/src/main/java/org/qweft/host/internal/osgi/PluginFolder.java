package org.qweft.host.internal.osgi;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleException;
import org.qweft.api.Progress;
import org.qweft.api.Settings;
import org.qweft.api.service.Backend;

/**
 * Keeps the framework in step with a folder of jars. The folder is read as each request begins, and
 * a version that has been replaced or deleted stays until its last request ends.
 */
public final class PluginFolder implements AutoCloseable {
  /** The plugins that one request uses. */
  public final class Lease implements AutoCloseable {
    private final List<Plugin> taken;

    private Lease(List<Plugin> taken) {
      this.taken = taken;
    }

    public List<Bundle> bundles() {
      return taken.stream().map(plugin -> plugin.bundle).toList();
    }

    @Override
    public void close() {
      if (!taken.isEmpty()) {
        uninterrupted(
            () -> {
              taken.forEach(PluginFolder.this::release);
              return this;
            });
      }
    }
  }

  /** The folder itself counts as one user for as long as it holds this version. */
  private static final class Plugin {
    private final Bundle bundle;
    private int users = 1;

    Plugin(Bundle bundle) {
      this.bundle = bundle;
    }
  }

  private static final AtomicLong INSTALLS = new AtomicLong();

  /** Two writes this close together may get the same time stamp. */
  private static final long TICK_MILLIS = 2000;

  private final BundleContext context;
  private final Path folder;
  private final Consumer<String> complaints;
  private final SortedMap<Path, Plugin> current = new TreeMap<>();
  private final Map<Path, List<Object>> stamps = new HashMap<>();
  private final Map<Path, String> contents = new HashMap<>();
  private final Set<Path> unresolved = new HashSet<>();

  public PluginFolder(BundleContext context, Path folder, Consumer<String> complaints) {
    this.context = context;
    this.folder = folder;
    this.complaints = complaints;
  }

  /** The folder that is used unless another is named. */
  public static Path usual(Map<String, String> environment) {
    String data =
        environment.getOrDefault(
            "XDG_DATA_HOME", System.getProperty("user.home") + "/.local/share");
    return Path.of(environment.getOrDefault("QWEFT_PLUGINS", data + "/qweft/plugins"));
  }

  public Lease lease() {
    return uninterrupted(this::refreshedLease);
  }

  /**
   * A request is cancelled by interrupting its thread, at any moment. Felix then fails to install
   * or remove a bundle, which is no fault of the jar's. So that work has a thread of its own.
   */
  private static <T> T uninterrupted(Supplier<T> work) {
    return CompletableFuture.supplyAsync(work, task -> new Thread(task, "qweft-plugins").start())
        .join();
  }

  private synchronized Lease refreshedLease() {
    Set<Path> jars = new TreeSet<>();
    for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
      if (file.getName().toLowerCase(Locale.ROOT).endsWith(".jar")
          && !file.getName().startsWith(".")
          && file.isFile()) {
        jars.add(file.toPath());
      }
    }
    stamps.keySet().retainAll(jars);
    contents.keySet().retainAll(jars);
    List.copyOf(current.keySet()).stream()
        .filter(jar -> !jars.contains(jar))
        .forEach(jar -> release(requireNonNull(current.remove(jar))));
    refresh(jars);
    current.values().forEach(plugin -> plugin.users++);
    return new Lease(List.copyOf(current.values()));
  }

  /** A jar that does not work is reported once, and leaves the version before it in place. */
  private void refresh(Set<Path> jars) {
    Map<Path, String> faults = new TreeMap<>();
    unresolved.retainAll(jars);
    for (boolean changed = true; changed; ) {
      Map<Path, Plugin> before = Map.copyOf(current);
      jars.forEach(jar -> refresh(jar, faults));
      changed = !before.equals(current) && !unresolved.isEmpty();
      // What has just started may be the library that another jar needs.
      if (changed) {
        stamps.keySet().removeAll(unresolved);
        contents.keySet().removeAll(unresolved);
        faults.keySet().removeAll(unresolved);
        unresolved.clear();
      }
    }
    faults.forEach((jar, cause) -> complaints.accept(jar + ": this plugin is not used: " + cause));
  }

  private void refresh(Path jar, Map<Path, String> faults) {
    try {
      BasicFileAttributes file = Files.readAttributes(jar, BasicFileAttributes.class);
      List<Object> stamp =
          List.of(
              file.size(),
              file.lastModifiedTime(),
              String.valueOf(file.fileKey()),
              Math.abs(System.currentTimeMillis() - file.lastModifiedTime().toMillis())
                      < TICK_MILLIS
                  ? new Object()
                  : "");
      if (stamp.equals(stamps.put(jar, stamp))) {
        return;
      }
      byte[] bytes;
      try (InputStream in = new FileInputStream(jar.toFile())) {
        bytes = in.readAllBytes();
      }
      String digest = Digests.sha256(ByteBuffer.wrap(bytes));
      if (!digest.equals(contents.put(jar, digest))) {
        Plugin old = current.put(jar, new Plugin(start(bytes)));
        if (old != null) {
          release(old);
        }
      }
    } catch (IOException | BundleException | RuntimeException | LinkageError e) {
      faults.put(jar, cause(e));
      if (e instanceof BundleException fault && fault.getType() == BundleException.RESOLVE_ERROR) {
        unresolved.add(jar);
      }
    }
  }

  private Bundle start(byte[] bytes) throws BundleException {
    Bundle bundle =
        context.installBundle(
            "plugin:" + INSTALLS.incrementAndGet(), new ByteArrayInputStream(bytes));
    boolean works = false;
    try {
      if (bundle.getSymbolicName() == null) {
        throw new BundleException("it is no OSGi bundle: its manifest has no Bundle-SymbolicName");
      }
      bundle.start();
      BundleServices own = new BundleServices(context, List.of(bundle), Progress.NONE);
      boolean library =
          bundle.getHeaders().get("Export-Package") != null
              && bundle.getHeaders().get("Service-Component") == null;
      if (own.all().isEmpty() && !library) {
        throw new BundleException(
            "it offers no service of this qweft's API, or its component failed to start");
      }
      own.properties().values().forEach(Settings.DEFAULTS::get);
      own.all(Backend.class)
          .forEach(
              backend -> requireNonNull(backend.description(), "a backend has no description"));
      works = true;
      return bundle;
    } finally {
      if (!works) {
        remove(bundle);
      }
    }
  }

  private static String cause(Throwable e) {
    Matcher wanted =
        Pattern.compile("wiring.package=([\\w.]+)\\)(\\(version.*?\\)\\))?")
            .matcher(String.valueOf(e.getMessage()));
    if (wanted.find()) {
      return wanted.group(1).startsWith("org.qweft.api")
          ? "it was built for another version of the API: it needs "
              + wanted.group(1)
              + " "
              + Objects.toString(wanted.group(2), "")
          : "it needs the package "
              + wanted.group(1)
              + ", which qweft does not have and no jar in its folder exports";
    }
    return e.getCause() instanceof IOException
        ? "it is not a whole jar file"
        : e instanceof BundleException ? String.valueOf(e.getMessage()) : e.toString();
  }

  private synchronized void release(Plugin plugin) {
    if (--plugin.users == 0) {
      remove(plugin.bundle);
    }
  }

  private void remove(Bundle bundle) {
    try {
      bundle.uninstall();
    } catch (BundleException | IllegalStateException e) {
      complaints.accept(bundle.getSymbolicName() + " could not be removed: " + e.getMessage());
    }
  }

  @Override
  public void close() {
    Lease last;
    synchronized (this) {
      last = new Lease(List.copyOf(current.values()));
      current.clear();
    }
    last.close();
  }
}
