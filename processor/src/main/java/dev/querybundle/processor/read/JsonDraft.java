package dev.querybundle.processor.read;

import dev.querybundle.processor.report.Place;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** An object that a user has written in part, and that gets the keys which the SQL implies. */
final class JsonDraft {
  private final Place place;
  private final List<Json.Member> members;

  JsonDraft(Place place, List<Json.Member> written) {
    this.place = place;
    this.members = new ArrayList<>(written);
  }

  /** Puts a value under a path of keys, unless the user has put something there. */
  void suggest(Json value, String... path) {
    int index = members.stream().map(member -> member.key().value()).toList().indexOf(path[0]);
    if (index < 0) {
      index = members.size();
      members.add(
          new Json.Member(
              new Json.Text(value.place(), path[0]),
              path.length == 1 ? value : new Json.Members(value.place(), List.of())));
    }
    Json.Member member = members.get(index);
    if (path.length > 1 && member.value() instanceof Json.Members object) {
      JsonDraft inner = new JsonDraft(object.place(), object.members());
      inner.suggest(value, Arrays.copyOfRange(path, 1, path.length));
      members.set(index, new Json.Member(member.key(), inner.toJson()));
    }
  }

  boolean has(String key) {
    return members.stream().anyMatch(member -> member.key().value().equals(key));
  }

  Json.Members toJson() {
    return new Json.Members(place, List.copyOf(members));
  }
}
