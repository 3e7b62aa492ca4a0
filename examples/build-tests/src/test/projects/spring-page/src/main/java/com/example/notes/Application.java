package com.example.notes;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.*;

@SpringBootApplication
@RestController
public class Application {
  private final Notes notes;

  Application(Notes notes) {
    this.notes = notes;
  }

  @PostMapping("/notes")
  AddNote.Row add(@RequestBody AddNote.Params note) {
    return notes.addNote(note.body());
  }

  @GetMapping("/notes/{id}")
  ResponseEntity<GetNote.Row> get(@PathVariable NoteId id) {
    return ResponseEntity.of(notes.getNote(id));
  }

  public static void main(String[] arguments) {
    SpringApplication.run(Application.class, arguments);
  }
}
