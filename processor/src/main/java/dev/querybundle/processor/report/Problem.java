package dev.querybundle.processor.report;

/**
 * An error or warning at its place.
 *
 * @param subject the query that it is about, or empty
 */
public record Problem(Message message, Place place, String subject, String text) {
  /** The form that a person reads: one line, then the source with a caret. */
  public String render() {
    return render(place.file().name());
  }

  /** The same, with this path for the file's name. */
  public String render(String path) {
    String about =
        subject.isEmpty() ? "" : Message.brief(subject).replaceAll("\\p{Cntrl}", " ") + ": ";
    return place.in(path) + ": [" + message.code() + "] " + about + text + place.excerpt();
  }
}
