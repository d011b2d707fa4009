version: 1
notes:
  - { at: 0000H, label: BEGIN, comment: after a reset }
  - { at: 0004H, to: 0005H, data: words }
  - { at: 0006H, to: 0007H, data: text }
  - { at: 0008H, code: true }
