package org.qweft.api.service;

import org.qweft.api.Settings;
import org.qweft.api.Source;
import org.qweft.api.program.Program;

/** Turns a file into a program. */
public interface Importer extends Service {
  /** How sure it is that the content is in this format, from 0 (it is not) to 100. */
  int confidence(Source source);

  /** The program, or an {@link org.qweft.api.InputException} at the first fault. */
  Program read(Source source, Settings settings);
}
