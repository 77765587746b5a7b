"""Pictures, measured by a camera or a scanner and rebuilt by each method."""
