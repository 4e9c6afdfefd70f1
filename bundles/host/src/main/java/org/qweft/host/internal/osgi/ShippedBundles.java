package org.qweft.host.internal.osgi;

import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.osgi.framework.Constants;

/** Finds qweft's own bundles. */
public final class ShippedBundles {
  private static final Pattern NAMES =
      Pattern.compile(
          "qweft-(?!api$|host$|.*-plugin$).*|org\\.apache\\.felix\\.scr|org\\.osgi\\.(service\\.component|util\\.promise|util\\.function)");

  private ShippedBundles() {}

  /** In the folder beside the one that holds the host's jar, or else on the class path. */
  public static List<Path> find() {
    Path folder = OsgiHost.location(ShippedBundles.class).resolveSibling("../bundles").normalize();
    return Files.exists(folder.resolve("qweft-estimator.jar")) ? in(folder) : onClassPath();
  }

  public static List<Path> in(Path folder) {
    return Arrays.stream(Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0]))
        .filter(file -> file.getName().endsWith(".jar"))
        .map(File::toPath)
        .sorted()
        .toList();
  }

  private static List<Path> onClassPath() {
    SortedMap<String, Path> jars = new TreeMap<>();
    try {
      for (URL url :
          Collections.list(
              ShippedBundles.class.getClassLoader().getResources(JarFile.MANIFEST_NAME))) {
        if (url.openConnection() instanceof JarURLConnection jar
            && jar.getJarFileURL().getProtocol().equals("file")) {
          String name = jar.getMainAttributes().getValue(Constants.BUNDLE_SYMBOLICNAME);
          if (name != null && NAMES.matcher(name).matches()) {
            jars.putIfAbsent(name, Path.of(jar.getJarFileURL().toURI()));
          }
        }
      }
    } catch (IOException | URISyntaxException e) {
      throw new IllegalStateException("cannot read the class path: " + e.getMessage(), e);
    }
    if (!jars.containsKey("qweft-estimator")) {
      throw new IllegalStateException(
          "qweft's bundles are neither beside its lib folder nor on the class path");
    }
    return List.copyOf(jars.values());
  }
}
