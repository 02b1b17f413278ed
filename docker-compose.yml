services:
  phasebox:
    build: .
    ports:
      - "127.0.0.1:3000:3000"
    volumes:
      - data:/data
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    init: true
    # Long enough for the longest run to drain.
    stop_grace_period: 100s
    restart: unless-stopped

volumes:
  data:
