# The column `note` of a result, with each thing said once.

join_sentences <- function(sentences) {
  vapply(sentences, paste, "", collapse = " ", USE.NAMES = FALSE)
}

# Joins the sentences that hold for the same rows. `made_of` has the sentences
# of each note, and any other note is one sentence. Those of the same name
# differ only in labels and numbers, and count as one if there are more than
# `most` of them. Gives for each new note its `text`, the old notes that it is
# `of`, and whether it `varies` among them.
gather_notes <- function(notes, made_of, most, unsaid = NULL) {
  notes <- setdiff(as.character(notes), c("", NA))
  parts <- as.list(made_of)[match(notes, join_sentences(made_of))]
  parts <- Map(`%||%`, unname(parts), notes)
  parts <- lapply(parts, \(own) own[!methods::allNames(own) %in% unsaid])
  sentences <- unlist(parts)
  if (length(sentences) == 0) return(list())
  kinds <- methods::allNames(sentences)
  variants <- table(kinds[!duplicated(sentences) & nzchar(kinds)])
  varies <- kinds %in% names(variants)[variants > most]
  kinds[!varies] <- sentences[!varies]
  is_first <- !duplicated(kinds)
  holders <- unname(split(rep(notes, lengths(parts)), match(kinds, kinds)))
  alike <- split(seq_along(holders), match(holders, holders))
  lapply(unname(alike), function(i) {
    list(
      text = paste(sentences[is_first][i], collapse = " "),
      of = holders[[i[1]]], varies = any(varies[is_first][i])
    )
  })
}

say_gathered <- function(notes, labels, most = screen$notes) {
  for (i in utils::head(seq_along(notes), most)) {
    say("Note ", labels[i], ": ", notes[[i]]$text)
  }
  if (length(notes) > most) say("The column `note` has the rest.")
}

samples_with <- function(note, rows) {
  unique(rows[["sample"]][rows$note %in% note$of])
}

# Long notes would wreck the columns, so they are numbered, and go below them.
print_with_notes <- function(rows, sentences, spare = NULL) {
  notes <- gather_notes(rows[["note"]], sentences, most = 2)
  labels <- vapply(seq_along(notes), function(i) {
    if (!notes[[i]]$varies) return(as.character(i))
    paste0(i, ", here for sample ", quoted(samples_with(notes[[i]], rows)[1]))
  }, "")
  rows[["note"]] <- if (length(notes) > 0) {
    vapply(rows$note, function(own) {
      holds <- vapply(notes, function(note) own %in% note$of, NA)
      paste(which(holds), collapse = ",")
    }, "")
  }
  print_rows(rows[order(names(rows) == "note")], spare = spare)
  say_gathered(notes, labels, 2 * screen$notes)
}

# For rows that are not all shown. Samples that are not `tested` come first.
say_sample_notes <- function(rows, tested, sentences, pooled = NULL) {
  if (is.null(rows[["note"]])) return()
  failed <- setdiff(rows$sample, c(rows$sample[tested], NA))
  if (length(failed) > 0) {
    say(count_of(length(failed), "sample"), " could not be tested.")
  }
  rows <- rows[order(!rows$sample %in% failed), c("sample", "note")]
  notes <- gather_notes(rows$note, sentences, most = 1, unsaid = "pooled")
  say_gathered(notes, vapply(notes, function(note) {
    samples <- samples_with(note, rows)
    own <- setdiff(samples, pooled)
    whom <- c(
      if (length(own) == 1) paste("sample", quoted(own)),
      if (length(own) > 1) count_of(length(own), "sample"),
      if (any(samples %in% pooled)) "the pool"
    )
    paste0(
      "on ", enumerate(whom),
      if (note$varies) paste(", here for", quoted(samples[1]))
    )
  }, ""))
}
