package org.qweft.api.service;

import org.qweft.api.Source;
import java.util.List;
import org.qweft.api.program.Algorithm;
import org.qweft.api.Settings;
import java.util.Optional;

/** Knows the files that name a built-in algorithm. Its {@link Importer} reads their programs. */
public interface AlgorithmLibrary extends Service {
  /** One parameter of one algorithm, with what it is if it is not given. */
  record Parameter(String algorithm, String parameter, String otherwise, String meaning) {}

  List<Parameter> parameters();

  /** Empty if the file is of another kind. */
  Optional<Algorithm> find(Source source, Settings settings);
}
