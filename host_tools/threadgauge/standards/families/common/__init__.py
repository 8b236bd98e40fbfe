"""The grammars, plans and tolerances that several families share."""
